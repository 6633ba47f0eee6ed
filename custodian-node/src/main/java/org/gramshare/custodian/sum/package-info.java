/**
 * A consortium's arithmetic: each site's Gram matrix in exact integers, and their sum as a table
 * with strata.
 */
@Internal
@NullMarked
package org.gramshare.custodian.sum;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
