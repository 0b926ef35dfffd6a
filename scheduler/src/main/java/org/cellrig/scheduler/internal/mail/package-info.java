/** E-mail about a study: what it says, and how it is handed to a server. */
@NullMarked
package org.cellrig.scheduler.internal.mail;

import org.jspecify.annotations.NullMarked;
