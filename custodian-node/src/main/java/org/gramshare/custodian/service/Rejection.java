package org.gramshare.custodian.service;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;

/**
 * A status whose words the service wrote for the caller. Any other status is a fault: it may come
 * from a host's own backend.
 */
final class Rejection extends StatusRuntimeException {
  private static final long serialVersionUID = 1L;

  Rejection(Status status, String description) {
    super(status.withDescription(description));
  }
}
