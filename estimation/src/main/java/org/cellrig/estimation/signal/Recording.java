package org.cellrig.estimation.signal;

/**
 * One file, or one run of one protocol.
 *
 * @param name for messages only: what a recording holds is recognised from its signal
 * @param temperatureC the test temperature as a manifest or a chamber set-point states it, or NaN
 */
public record Recording(String name, double temperatureC, Samples samples) {}
