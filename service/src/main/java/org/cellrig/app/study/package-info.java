/** What the studies run on: the simulated cell, or the tables that a paper published. */
@NullMarked
package org.cellrig.app.study;

import org.jspecify.annotations.NullMarked;
