/** The command that corrects a study. */
@NullMarked
package org.cellrig.app.internal.edit;

import org.jspecify.annotations.NullMarked;
