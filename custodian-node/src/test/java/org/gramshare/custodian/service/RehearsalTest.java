package org.gramshare.custodian.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class RehearsalTest {
  @Test
  void theBlanksGoThroughTlsAndAdmission() throws IOException {
    assertThat(Rehearsal.fetchBlanks()).isGreaterThan(10_000_000);
  }
}
