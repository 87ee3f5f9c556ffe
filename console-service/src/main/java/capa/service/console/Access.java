package capa.service.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.MultiMap;
import java.security.MessageDigest;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Who may use the API. */
final class Access {
  private static final int MIN_TOKEN_LENGTH = 16;
  private static final String BEARER = "Bearer ";
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1]|::1)(:\\d+)?");

  private final byte @Nullable [] token;
  private final @Nullable OpenIdProvider provider;

  /** Refuses to listen beyond loopback with nothing to check. */
  Access(String listeningHost, @Nullable String token, @Nullable OpenIdProvider provider) {
    if (token != null && !token.strip().matches("[!-~]{" + MIN_TOKEN_LENGTH + ",}")) {
      throw new IllegalArgumentException(
          "CAPA_CONSOLE_TOKEN must have at least "
              + MIN_TOKEN_LENGTH
              + " ASCII characters and no space. Make one with: openssl rand -hex 24");
    }
    this.token = token == null ? null : token.strip().getBytes(UTF_8);
    this.provider = provider;
    if (isOpen() && !isLoopback(listeningHost)) {
      throw new IllegalArgumentException(
          "The console would listen on "
              + listeningHost
              + ", which is not loopback, so it needs CAPA_CONSOLE_TOKEN or CAPA_CONSOLE_OIDC_ISSUER.");
    }
  }

  static boolean isLoopback(String host) {
    return LOOPBACK.matcher(host).matches();
  }

  /** Whether {@link #admit} may wait for the network. */
  boolean blocks() {
    return provider != null;
  }

  /** Returns if a request for this host, with these headers, may go on. */
  void admit(String host, MultiMap headers) {
    if (isFromAnotherSite(host, headers)) {
      throw new HttpProblem(
          403, "other-site", "Origin", "names another site, whose pages may not use this API");
    }
    if (isOpen()) {
      // Another site can point its own name at loopback, and so pass for this one.
      if (!isLoopback(host)) {
        throw new HttpProblem(
            403,
            "other-site",
            "Host",
            "must be localhost or a loopback address while no token is set");
      }
      return;
    }
    String header = headers.get("Authorization");
    if (header == null || !header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      throw new HttpProblem(
          401, "no-token", "Authorization", "must be \"Bearer\" and the access token");
    }
    String offered = header.substring(BEARER.length()).strip();
    if (!MessageDigest.isEqual(offered.getBytes(UTF_8), token)
        && (provider == null || !provider.accepts(offered))) {
      throw new HttpProblem(
          401, "wrong-token", "Authorization", "holds a token that is wrong or has expired");
    }
  }

  private boolean isOpen() {
    return token == null && provider == null;
  }

  private static boolean isFromAnotherSite(String host, MultiMap headers) {
    // The browser's own verdict holds behind a proxy that rewrites Host, too.
    String site = headers.get("Sec-Fetch-Site");
    if (site != null) {
      return !site.equals("same-origin") && !site.equals("none");
    }
    String origin = headers.get("Origin");
    return origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host);
  }
}
