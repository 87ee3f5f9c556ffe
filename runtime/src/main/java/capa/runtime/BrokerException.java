package capa.runtime;

import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;

/** The broker cannot be used. The message says what to change, and holds no secret. */
public final class BrokerException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Class<?> kind;

  public BrokerException(String message) {
    this(message, BrokerException.class);
  }

  private BrokerException(String message, Class<?> kind) {
    // The message says everything. A stack trace would bury it, and a cause could quote a password.
    super(message, null, false, false);
    this.kind = kind;
  }

  /** Explains a Kafka client's failure to work with the brokers at {@code servers}. */
  public static BrokerException explain(Object servers, Throwable failure) {
    Throwable deeper = failure.getCause();
    String problem;
    if (failure instanceof BrokerException explained) {
      return explained;
    } else if (failure instanceof SslAuthenticationException) {
      problem =
          "failed the TLS handshake. Check ssl.truststore.location and the host name: "
              + Objects.requireNonNullElse(deeper, failure).getMessage();
    } else if (failure instanceof AuthenticationException) {
      problem =
          "refused the credentials. Check sasl.mechanism, and the user name and password in sasl.jaas.config: "
              + failure.getMessage();
    } else if (failure instanceof AuthorizationException) {
      problem = "denied access. Check this user's rights: " + failure.getMessage();
    } else if (failure instanceof TimeoutException) {
      problem =
          "does not answer. Check that it runs, and that security.protocol matches its listener.";
    } else if (Arrays.stream(failure.getStackTrace())
        .anyMatch(frame -> frame.getClassName().endsWith(".JaasConfig"))) {
      // The parser's own message quotes the text, which may be the password.
      return new BrokerException(
          "sasl.jaas.config cannot be parsed. Its form is: LOGIN_MODULE required username=\"...\" password=\"...\";");
    } else if (deeper != null) {
      return explain(servers, deeper);
    } else {
      problem =
          "cannot be used: " + (failure instanceof IOException ? failure : failure.getMessage());
    }
    return new BrokerException(
        "The Kafka broker at " + servers + " " + problem, failure.getClass());
  }

  /** Whether it explains an exception of this type. */
  boolean is(Class<? extends Exception> type) {
    return type.isAssignableFrom(kind);
  }
}
