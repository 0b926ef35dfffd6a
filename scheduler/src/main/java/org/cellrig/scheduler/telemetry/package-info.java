/** Sends a bench's data over MQTT and its alarms to a webhook, and gathers many benches' data. */
@NullMarked
package org.cellrig.scheduler.telemetry;

import org.jspecify.annotations.NullMarked;
