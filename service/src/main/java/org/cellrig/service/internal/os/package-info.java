/** What Windows needs beyond Java: its console, its ways to end a process, and its sleep. */
@NullMarked
package org.cellrig.service.internal.os;

import org.jspecify.annotations.NullMarked;
