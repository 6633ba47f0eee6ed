/**
 * The node's gRPC service, as a Micronaut module. It starts in any application that sets {@code
 * gramshare.home}.
 */
@Internal
@NullMarked
package org.gramshare.custodian.service;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
