package org.gramshare.custodian.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps what a URL may hold out of messages. Any setting but a few known ones may be a token. */
final class Secrets {
  private static final Pattern URL = Pattern.compile("(?is)\\s*(jdbc:|[a-z][a-z0-9+.-]+://).*");
  private static final Pattern SETTING =
      Pattern.compile("(?<=[?&;:,(])([\\w. -]+)=(\\{[^}]*}|[^&;]*)");
  private static final Pattern ACCOUNT = Pattern.compile("//(?:[^/@:]*:)?([^/]*)@");
  private static final Pattern PASSWORD_IN_ADDRESS =
      Pattern.compile("(?i)//[^/@]*:[^/@]*@|^jdbc:oracle:\\w+:[^/@]+/[^@]+@");
  private static final Pattern PASSWORD_SETTING = Pattern.compile("(?i)(password|pwd)\\d?\\s*=");
  private static final Pattern PLAIN_KEY =
      Pattern.compile("(?i)user(name)?|uid|database(name)?|(current)?schema");

  /** Anything shorter is a switch, and hiding it would garble the message. */
  private static final int SHORTEST = 4;

  private Secrets() {}

  static boolean isUrl(String location) {
    return URL.matcher(location).matches();
  }

  /** A URL with no account and no settings. */
  static String bare(String url) {
    return url.replaceFirst("//[^/]*@", "//").replaceFirst("(?s)[?;#].*", "");
  }

  static boolean holdsPassword(String url) {
    return PASSWORD_SETTING.matcher(url).find()
        || PASSWORD_IN_ADDRESS.matcher(SETTING.matcher(url).replaceAll("")).find();
  }

  /** Someone else's message, without the URL, its secrets or the password, which may be "". */
  static String hide(String message, String url, String password) {
    List<String> secrets = new ArrayList<>();
    for (Matcher setting = SETTING.matcher(url); setting.find(); ) {
      if (!PLAIN_KEY.matcher(setting.group(1)).matches()) {
        secrets.add(setting.group(2).replaceAll("^\\{|}$", ""));
      }
    }
    ACCOUNT
        .matcher(SETTING.matcher(url).replaceAll(""))
        .results()
        .forEach(account -> secrets.add(account.group(1)));
    secrets.addAll(secrets.stream().map(Secrets::decoded).toList());
    secrets.removeIf(secret -> secret.length() < SHORTEST);
    secrets.addAll(List.of(url, password));
    secrets.sort(Comparator.comparingInt(String::length).reversed());
    String hidden = message;
    for (String secret : secrets) {
      hidden = secret.isEmpty() ? hidden : hidden.replace(secret, "***");
    }
    return hidden;
  }

  private static String decoded(String secret) {
    try {
      return URLDecoder.decode(secret, UTF_8);
    } catch (IllegalArgumentException e) {
      return secret;
    }
  }
}
