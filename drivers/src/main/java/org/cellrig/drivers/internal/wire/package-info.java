/** What carries a link's bytes, and how a reply is matched to its request. */
@NullMarked
package org.cellrig.drivers.internal.wire;

import org.jspecify.annotations.NullMarked;
