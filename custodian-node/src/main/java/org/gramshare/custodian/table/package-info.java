/** The real rows, typed and transformed as the dataset spec says. */
@Internal
@NullMarked
package org.gramshare.custodian.table;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
