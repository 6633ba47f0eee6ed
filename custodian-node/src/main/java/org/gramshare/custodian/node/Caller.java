package org.gramshare.custodian.node;

import org.gramshare.v1.LogEntry;

/**
 * The analyst behind a request.
 *
 * @param key the fingerprint of their TLS certificate
 */
public record Caller(String name, String key) {
  LogEntry.Builder entry(LogEntry.Event event, String study, String dataset) {
    return LogEntry.newBuilder()
        .setEvent(event)
        .setAnalyst(name)
        .setAnalystKey(key)
        .setStudy(study)
        .setDataset(dataset);
  }
}
