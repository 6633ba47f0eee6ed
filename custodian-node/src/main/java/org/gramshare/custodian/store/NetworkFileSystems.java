package org.gramshare.custodian.store;

import static org.gramshare.shared.WarningReason.NETWORK_FILE_SYSTEM;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.gramshare.shared.Warning;

/** SQLite's write-ahead log needs shared memory and sound locks, which these do not give. */
final class NetworkFileSystems {
  /** The names that Linux and macOS give in their mount tables. */
  private static final Pattern TYPES =
      Pattern.compile(
          "nfs4?|cifs|smb3|smbfs|afpfs|afs|9p|ceph|lustre|gpfs|beegfs|webdav|davfs|vboxsf"
              + "|fuse\\.(sshfs|glusterfs|ceph-fuse|s3fs|gcsfuse|rclone|juicefs|vmhgfs-fuse)");

  private NetworkFileSystems() {}

  /** A warning, if the folder is known to be on one. */
  static Optional<Warning> warning(Path folder) {
    try {
      Path real = folder.toRealPath();
      return warning(real.toString(), Files.getFileStore(real).type());
    } catch (IOException e) {
      // Some containers have no mount table. The folder's own faults are reported when it is used.
      return Optional.empty();
    }
  }

  /** Windows gives a share the type of the server's disk, but its path starts with two slashes. */
  static Optional<Warning> warning(String folder, String type) {
    return TYPES.matcher(type).matches() || folder.startsWith("\\\\")
        ? Optional.of(
            NETWORK_FILE_SYSTEM
                .warning(
                    "%s is on a network file system (%s), where the node's database can be damaged, or miss a revocation. Move the home to a local disk, and keep only backups here."
                        .formatted(folder, type))
                .with("file", folder))
        : Optional.empty();
  }
}
