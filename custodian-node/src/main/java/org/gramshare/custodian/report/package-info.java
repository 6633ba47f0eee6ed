/** The steward's report, which stays in the hospital. */
@Internal
@NullMarked
package org.gramshare.custodian.report;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
