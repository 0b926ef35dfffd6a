/** The command that collects MQTT telemetry into a study. */
@NullMarked
package org.cellrig.app.internal.telemetry;

import org.jspecify.annotations.NullMarked;
