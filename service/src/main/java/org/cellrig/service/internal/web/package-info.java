/** The web server that every route stands behind: its guards, its refusals and its pages. */
@NullMarked
package org.cellrig.service.internal.web;

import org.jspecify.annotations.NullMarked;
