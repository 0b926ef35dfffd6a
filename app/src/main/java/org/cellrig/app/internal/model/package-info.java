/** The commands that fit a cell model, and run and score estimators on it. */
@NullMarked
package org.cellrig.app.internal.model;

import org.jspecify.annotations.NullMarked;
