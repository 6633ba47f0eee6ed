/** What a donor passes on in place of a number that few people share. */
@Internal
@NullMarked
package org.gramshare.custodian.smoothing;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
