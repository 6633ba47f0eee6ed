/** Makes the synthetic sample: sequential CART, then a balanced choice of its rows. */
@Internal
@NullMarked
package org.gramshare.custodian.synthesis;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
