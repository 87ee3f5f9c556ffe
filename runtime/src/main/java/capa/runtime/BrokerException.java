package capa.runtime;

import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.SslAuthenticationException;

/** The broker cannot be used. The message says what to change, and holds no secret. */
public final class BrokerException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** What would mend the failure. */
  enum Kind {
    /** Waiting may be enough. */
    UNREACHABLE,
    /** The handshake or the login failed. A restart would read the credentials anew. */
    AUTHENTICATION,
    OTHER
  }

  private final Kind kind;

  public BrokerException(String message) {
    this(message, Kind.OTHER);
  }

  private BrokerException(String message, Kind kind) {
    // The message says everything, and a stack trace would only bury it in the log.
    super(message, null, false, false);
    this.kind = kind;
  }

  /** Explains a Kafka client's failure to work with the brokers at {@code servers}. */
  public static BrokerException explain(Object servers, Throwable failure) {
    String broker = "The Kafka broker at " + servers;
    Throwable root = failure;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      root = cause;
      if (cause instanceof BrokerException explained) {
        return explained;
      } else if (cause instanceof SslAuthenticationException) {
        return new BrokerException(
            broker
                + " failed the TLS handshake. Check ssl.truststore.location and the host name: "
                + Objects.requireNonNullElse(cause.getCause(), cause).getMessage(),
            Kind.AUTHENTICATION);
      } else if (cause instanceof AuthenticationException) {
        return new BrokerException(
            broker
                + " refused the credentials. Check sasl.mechanism, and the user name and password in sasl.jaas.config: "
                + cause.getMessage(),
            Kind.AUTHENTICATION);
      } else if (cause instanceof AuthorizationException) {
        return new BrokerException(
            broker + " denied access. Check this user's rights: " + cause.getMessage());
      } else if (cause instanceof org.apache.kafka.common.errors.TimeoutException) {
        return new BrokerException(
            broker
                + " does not answer. Check that it runs, and that security.protocol matches its listener.",
            Kind.UNREACHABLE);
      } else if (Arrays.stream(cause.getStackTrace())
          .anyMatch(frame -> frame.getClassName().endsWith(".JaasConfig"))) {
        // The parser's own message quotes the text, which may be the password.
        return new BrokerException(
            "sasl.jaas.config cannot be parsed. Its form is: LOGIN_MODULE required username=\"...\" password=\"...\";");
      }
    }
    return new BrokerException(
        broker
            + " cannot be used: "
            + (root instanceof IOException ? root.toString() : root.getMessage()));
  }

  Kind kind() {
    return kind;
  }
}
