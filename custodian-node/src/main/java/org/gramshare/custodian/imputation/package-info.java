/** Multiple imputation by chained equations. It sees only the rows that it is handed. */
@Internal
@NullMarked
package org.gramshare.custodian.imputation;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
