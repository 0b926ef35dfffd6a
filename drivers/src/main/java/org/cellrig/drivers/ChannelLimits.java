package org.cellrig.drivers;

/** A cell type's trip limits, as far as an instrument can enforce them. Currents are sizes. */
public record ChannelLimits(
    double minVoltageV, double maxVoltageV, double maxChargeA, double maxDischargeA) {}
