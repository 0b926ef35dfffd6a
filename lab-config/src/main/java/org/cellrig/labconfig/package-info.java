/** Lab and campaign files as checked, typed values. */
@NullMarked
package org.cellrig.labconfig;

import org.jspecify.annotations.NullMarked;
