package org.gramshare.custodian.store;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkFileSystemsTest {
  @ParameterizedTest
  @CsvSource({"/srv, nfs", "/srv, nfs4", "/srv, cifs", "/srv, fuse.sshfs", "\\\\files\\node, NTFS"})
  void aShareIsWarnedOf(String folder, String type) {
    assertThat(NetworkFileSystems.warning(folder, type).orElseThrow().message())
        .contains(folder, "local disk");
  }

  @ParameterizedTest
  @CsvSource({"/srv, ext4", "/nfs, xfs", "/srv, overlay", "/srv, fuseblk", "C:\\node, NTFS"})
  void aLocalDiskIsNot(String folder, String type) {
    assertThat(NetworkFileSystems.warning(folder, type)).isEmpty();
  }
}
