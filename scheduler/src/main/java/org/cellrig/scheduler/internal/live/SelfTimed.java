package org.cellrig.scheduler.internal.live;

/**
 * Marks a method whose every call has a deadline of its own, so that it is never taken for hung.
 */
public interface SelfTimed {}
