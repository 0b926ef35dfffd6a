/** What a Java program needs to use cellrig as its commands do. Start from {@link Cellrig}. */
@NullMarked
package org.cellrig.service;

import org.jspecify.annotations.NullMarked;
