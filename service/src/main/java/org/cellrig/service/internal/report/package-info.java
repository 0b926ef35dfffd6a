/** The sections of a study's report, and the page that holds them. */
@NullMarked
package org.cellrig.service.internal.report;

import org.jspecify.annotations.NullMarked;
