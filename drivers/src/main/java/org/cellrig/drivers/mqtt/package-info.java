/** Home-built cyclers and BMS boards that speak cellrig's JSON contract through an MQTT broker. */
@NullMarked
package org.cellrig.drivers.mqtt;

import org.jspecify.annotations.NullMarked;
