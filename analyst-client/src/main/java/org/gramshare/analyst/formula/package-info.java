/**
 * From an R formula to model columns, each a linear combination of every site's released columns.
 */
@Internal
@NullMarked
package org.gramshare.analyst.formula;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
