package org.cellrig.labconfig;

import java.nio.file.Path;

/**
 * Where and how often a running study is copied.
 *
 * @param everyS in real time, also on a virtual clock
 * @param keep how many copies of a study the folder holds at most
 */
public record Backup(Path folder, double everyS, int keep) {}
