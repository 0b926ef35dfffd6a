/** Steering over HTTP: the routes of a run or a bench, and the way to find and call them. */
@NullMarked
package org.cellrig.service.internal.control;

import org.jspecify.annotations.NullMarked;
