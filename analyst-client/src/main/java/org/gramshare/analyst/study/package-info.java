/** A multi-site study as one folder that an auditor can check offline. */
@Internal
@NullMarked
package org.gramshare.analyst.study;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
