/** The analyst's command line. */
@Internal
@NullMarked
package org.gramshare.analyst.cli;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
