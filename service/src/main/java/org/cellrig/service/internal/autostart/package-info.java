/** Has the operating system keep a bench up, as a Windows service or a systemd unit. */
@NullMarked
package org.cellrig.service.internal.autostart;

import org.jspecify.annotations.NullMarked;
