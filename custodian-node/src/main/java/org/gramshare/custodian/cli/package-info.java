/** The steward's command line. */
@Internal
@NullMarked
package org.gramshare.custodian.cli;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
