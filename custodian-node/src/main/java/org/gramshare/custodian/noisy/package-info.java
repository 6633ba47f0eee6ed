/**
 * Makes a private release from a curator's noisy answers. It cannot reach a table, so nothing here
 * bears on the guarantee.
 */
@Internal
@NullMarked
package org.gramshare.custodian.noisy;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
