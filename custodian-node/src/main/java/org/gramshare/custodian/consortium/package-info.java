/**
 * A consortium's protocol: the call, each member's masked share or its refusal, and the lead's way
 * from the shares to a release.
 */
@NullMarked
package org.gramshare.custodian.consortium;

import org.jspecify.annotations.NullMarked;
