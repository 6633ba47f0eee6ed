/** Reads files and databases as people really keep them, into cells. It gives no column a type. */
@Internal
@NullMarked
package org.gramshare.custodian.source;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
