/** The command that runs the main job from end to end on simulated cells. */
@NullMarked
package org.cellrig.app.internal.demo;

import org.jspecify.annotations.NullMarked;
