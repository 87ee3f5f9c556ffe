package capa.runtime;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import javax.net.ssl.SSLEngine;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jboss.logging.Logger;

/**
 * Trusts every {@code *.crt} file in the folder {@code ssl.truststore.directory}, as it is when a
 * connection opens. Kafka's own factory reads one file once, so it fails for good when the brokers'
 * certificate authority is replaced. Without that setting, this is Kafka's own factory.
 */
public final class ReloadingSslEngineFactory extends DefaultSslEngineFactory {
  private static final String DIRECTORY = "ssl.truststore.directory";

  private final Map<String, Object> settings = new HashMap<>();
  private String trusted = "";

  @Override
  public synchronized void configure(Map<String, ?> given) {
    if (given.get(DIRECTORY) == null) {
      super.configure(given);
      return;
    }
    settings.putAll(given);
    settings.remove(SslConfigs.SSL_TRUSTSTORE_LOCATION_CONFIG);
    settings.put(SslConfigs.SSL_TRUSTSTORE_TYPE_CONFIG, "PEM");
    reload();
  }

  @Override
  public synchronized SSLEngine createClientSslEngine(String host, int port, String identity) {
    try {
      if (!settings.isEmpty()) {
        reload();
      }
    } catch (BrokerException | KafkaException e) {
      Logger.getLogger(getClass()).warnf("The earlier certificates stay. %s", e.getMessage());
    }
    return super.createClientSslEngine(host, port, identity);
  }

  private void reload() {
    StringBuilder certificates = new StringBuilder();
    Path folder = Path.of(String.valueOf(settings.get(DIRECTORY)));
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.crt")) {
      for (Path file : files) {
        certificates.append(Files.readString(file)).append('\n');
      }
    } catch (IOException e) {
      throw new BrokerException(DIRECTORY + " cannot be used: " + e);
    }
    if (certificates.isEmpty()) {
      throw new BrokerException(DIRECTORY + " has no *.crt file: " + folder);
    }
    if (!trusted.contentEquals(certificates)) {
      trusted = certificates.toString();
      settings.put(SslConfigs.SSL_TRUSTSTORE_CERTIFICATES_CONFIG, new Password(trusted));
      super.configure(settings);
    }
  }
}
