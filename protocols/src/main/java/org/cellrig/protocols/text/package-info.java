/** Reading what people type: files in any encoding, YAML with line numbers, and quantities. */
@NullMarked
package org.cellrig.protocols.text;

import org.jspecify.annotations.NullMarked;
