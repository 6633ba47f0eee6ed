package org.gramshare.analyst.fetch;

import io.grpc.Status;
import java.util.Objects;
import javax.net.ssl.SSLException;

/**
 * The causes that the JDK, gRPC and Netty tell only in words. Each is tested against a real
 * failure, so that an upgrade which rewords one is noticed.
 */
final class TransportWording {
  private TransportWording() {}

  /**
   * Whether the peer sent a TLS alert that rejects our certificate. The JDK keeps the alert
   * private.
   */
  static boolean peerRejectedCertificate(SSLException failure) {
    return String.valueOf(failure.getMessage())
        .matches(".*(certificate_unknown|bad_certificate).*");
  }

  /**
   * Whether our own side refused a message as too large. gRPC gives that the code of a busy server.
   */
  static boolean messageTooLarge(Status status) {
    return status.getCode() == Status.Code.RESOURCE_EXHAUSTED
        && String.valueOf(status.getDescription()).contains("exceeds maximum size");
  }

  /** The innermost cause, without the name of the system call that Netty puts before it. */
  static String rootCause(Throwable failure) {
    return failure.getCause() != null
        ? rootCause(failure.getCause())
        : Objects.toString(failure.getMessage(), "connection closed")
            .replaceFirst("^\\w+\\(\\.\\.\\) failed: ", "");
  }
}
