/**
 * A fit or a release as text, JSON, CSV, HTML or SVG. Names and levels stay text in all of them.
 */
@Internal
@NullMarked
package org.gramshare.analyst.report;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
