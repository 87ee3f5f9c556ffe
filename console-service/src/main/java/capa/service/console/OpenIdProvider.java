package capa.service.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.events.Json;
import capa.events.MalformedException;
import java.io.IOException;
import java.util.Map;
import org.jose4j.http.Get;
import org.jose4j.jwa.AlgorithmConstraints;
import org.jose4j.jwk.HttpsJwks;
import org.jose4j.jwt.consumer.InvalidJwtException;
import org.jose4j.jwt.consumer.JwtConsumer;
import org.jose4j.jwt.consumer.JwtConsumerBuilder;
import org.jose4j.keys.resolvers.HttpsJwksVerificationKeyResolver;
import org.jspecify.annotations.Nullable;

/** Checks access tokens against the keys that an OpenID Connect provider publishes. */
final class OpenIdProvider {
  private static final int TIMEOUT_MILLIS = 5000;
  private static final int CLOCK_SKEW_SECONDS = 30;

  private final String issuer;
  private final String audience;
  private @Nullable JwtConsumer verifier;

  OpenIdProvider(String issuer, @Nullable String audience) {
    if (audience == null) {
      throw new IllegalArgumentException(
          "CAPA_CONSOLE_OIDC_ISSUER needs CAPA_CONSOLE_OIDC_AUDIENCE.");
    }
    if (!isPrivate(issuer)) {
      throw new IllegalArgumentException("CAPA_CONSOLE_OIDC_ISSUER must be an https URL.");
    }
    this.issuer = issuer;
    this.audience = audience;
  }

  boolean accepts(String token) {
    try {
      verifier().process(token);
      return true;
    } catch (InvalidJwtException e) {
      return false;
    }
  }

  private synchronized JwtConsumer verifier() {
    if (verifier == null) {
      Get client = new Get();
      client.setConnectTimeout(TIMEOUT_MILLIS);
      client.setReadTimeout(TIMEOUT_MILLIS);
      client.setRetries(0);
      HttpsJwks keys = new HttpsJwks(discoverKeys(client));
      keys.setSimpleHttpGet(client);
      // An unknown key id causes a fetch, which callers must not be able to repeat at will.
      keys.setRefreshReprieveThreshold(TIMEOUT_MILLIS);
      verifier =
          new JwtConsumerBuilder()
              .setVerificationKeyResolver(new HttpsJwksVerificationKeyResolver(keys))
              .setJwsAlgorithmConstraints(
                  AlgorithmConstraints.ConstraintType.PERMIT,
                  "RS256",
                  "RS384",
                  "RS512",
                  "PS256",
                  "ES256",
                  "ES384",
                  "EdDSA")
              .setExpectedIssuer(issuer)
              .setExpectedAudience(audience)
              .setRequireExpirationTime()
              .setAllowedClockSkewInSeconds(CLOCK_SKEW_SECONDS)
              .build();
    }
    return verifier;
  }

  private String discoverKeys(Get client) {
    String address = issuer.replaceFirst("/$", "") + "/.well-known/openid-configuration";
    try {
      if (Json.parse(client.get(address).getBody().getBytes(UTF_8)) instanceof Map<?, ?> document
          && document.get("jwks_uri") instanceof String keys
          && isPrivate(keys)) {
        return keys;
      }
      throw HttpProblem.unavailable(address + " names no https jwks_uri.");
    } catch (IOException | MalformedException e) {
      throw HttpProblem.unavailable(address + " cannot be read: " + e.getMessage());
    }
  }

  /** Whether no one can change what is fetched from there on its way. */
  private static boolean isPrivate(String url) {
    return url.startsWith("https://")
        || (url.startsWith("http://") && Access.isLoopback(url.split("/", -1)[2]));
  }
}
