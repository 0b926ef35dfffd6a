/** Turns protocol files and step sentences into protocols that are checked against a cell. */
@NullMarked
package org.cellrig.protocols.parser;

import org.jspecify.annotations.NullMarked;
