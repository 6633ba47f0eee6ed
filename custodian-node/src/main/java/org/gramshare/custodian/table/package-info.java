/** The real rows, typed and transformed as the dataset spec says. */
@NullMarked
package org.gramshare.custodian.table;

import org.jspecify.annotations.NullMarked;
