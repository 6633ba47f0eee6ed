/** Where the real rows are kept: on this machine, or with an engine that a plugin brings. */
@Internal
@NullMarked
package org.gramshare.custodian.engine;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
