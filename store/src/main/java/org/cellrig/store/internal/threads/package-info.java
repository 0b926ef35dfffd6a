/** Work on a second core, whose failures reach the caller as their own. */
@NullMarked
package org.cellrig.store.internal.threads;

import org.jspecify.annotations.NullMarked;
