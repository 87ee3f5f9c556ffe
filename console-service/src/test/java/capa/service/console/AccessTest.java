package capa.service.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import capa.events.Json;
import com.sun.net.httpserver.HttpServer;
import io.vertx.core.MultiMap;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.jwk.RsaJsonWebKey;
import org.jose4j.jwk.RsaJwkGenerator;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.lang.JoseException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AccessTest {
  private static final String TOKEN = "0123456789abcdef";
  private static final Access OPEN = new Access("127.0.0.1", null, null);

  @ParameterizedTest
  @ValueSource(strings = {"0.0.0.0", "::", "console.example", "127.0.0.1.example"})
  void beyondLoopbackATokenIsDemanded(String host) {
    assertThatThrownBy(() -> new Access(host, null, null))
        .hasMessageContaining("CAPA_CONSOLE_TOKEN");
    Access access = new Access(host, TOKEN + "\n", null);
    assertThat(status(access, host)).isEqualTo(401);
    assertThat(status(access, host, "Authorization", "Bearer " + TOKEN + "0")).isEqualTo(401);
    assertThat(status(access, host, "Authorization", "bearer " + TOKEN)).isEqualTo(200);
  }

  @Test
  void aShortTokenIsRefusedWithoutBeingShown() {
    assertThatThrownBy(() -> new Access("127.0.0.1", "hunter2", null))
        .hasMessageContaining("16")
        .hasMessageNotContaining("hunter2");
  }

  @ParameterizedTest
  @CsvSource({
    "localhost:8080, Origin, http://localhost:8080, 200",
    "[::1]:8080, Sec-Fetch-Site, same-origin, 200",
    "localhost:8080, Origin, http://localhost:8081, 403",
    "localhost:8080, Origin, null, 403",
    "localhost:8080, Sec-Fetch-Site, same-site, 403",
    "localhost:8080, Sec-Fetch-Site, cross-site, 403",
    "other.example:8080, Sec-Fetch-Site, same-origin, 403"
  })
  void onlyTheConsolesOwnPageIsLetIn(String host, String header, String value, int expected) {
    assertThat(status(OPEN, host, header, value)).isEqualTo(expected);
  }

  @Test
  void aProvidersTokenMustBeItsOwnFreshAndMeantForCapa() throws Exception {
    RsaJsonWebKey key = RsaJwkGenerator.generateJwk(2048);
    HttpServer provider = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    String issuer = "http://127.0.0.1:" + provider.getAddress().getPort();
    provider.createContext(
        "/",
        exchange -> {
          boolean keys = exchange.getRequestURI().getPath().equals("/keys");
          exchange.sendResponseHeaders(200, 0);
          exchange
              .getResponseBody()
              .write(
                  (keys
                          ? new JsonWebKeySet(key).toJson()
                          : "{\"jwks_uri\":\"" + issuer + "/keys\"}")
                      .getBytes(UTF_8));
          exchange.close();
        });
    provider.start();
    try {
      Access access = new Access("0.0.0.0", null, new OpenIdProvider(issuer, "capa"));
      assertThat(
              Stream.of(
                      signed(key, issuer, "capa", 60),
                      signed(key, issuer, "capa", -600),
                      signed(key, issuer, "other", 60),
                      signed(key, issuer + "/other", "capa", 60),
                      signed(RsaJwkGenerator.generateJwk(2048), issuer, "capa", 60),
                      "rubbish")
                  .map(
                      token ->
                          status(access, "console.example", "Authorization", "Bearer " + token)))
          .containsExactly(200, 401, 401, 401, 401, 401);
    } finally {
      provider.stop(0);
    }
  }

  @Test
  void eachAddressHasItsOwnRate() {
    long[] now = {0};
    RateLimit limit = new RateLimit(5, () -> now[0]);
    IntStream.range(0, 10).forEach(i -> limit.admit("a"));
    assertThatThrownBy(() -> limit.admit("a")).hasMessageContaining("5 requests a second");
    limit.admit("b");
    now[0] = 300_000_000;
    limit.admit("a");
    assertThatThrownBy(() -> limit.admit("a")).isInstanceOf(HttpProblem.class);
  }

  private static String signed(RsaJsonWebKey key, String issuer, String audience, int seconds)
      throws JoseException {
    JsonWebSignature token = new JsonWebSignature();
    token.setPayloadBytes(
        Json.write(
            Map.of(
                "iss", issuer, "aud", audience, "exp", Instant.now().getEpochSecond() + seconds)));
    token.setKey(key.getPrivateKey());
    token.setAlgorithmHeaderValue("RS256");
    return token.getCompactSerialization();
  }

  private static int status(Access access, String host, String... header) {
    MultiMap headers = MultiMap.caseInsensitiveMultiMap();
    if (header.length > 0) {
      headers.add(header[0], header[1]);
    }
    try {
      access.admit(host, headers);
      return 200;
    } catch (HttpProblem problem) {
      return problem.status();
    }
  }
}
