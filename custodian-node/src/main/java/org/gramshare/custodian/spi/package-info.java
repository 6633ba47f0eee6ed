/**
 * What a hospital can plug in. Sources, generators and rules are found by {@link
 * java.util.ServiceLoader}, and access decisions are a Micronaut bean. None of them is handed the
 * store or a key, so what they produce still passes the policy and enters the log.
 */
@NullMarked
package org.gramshare.custodian.spi;

import org.jspecify.annotations.NullMarked;
