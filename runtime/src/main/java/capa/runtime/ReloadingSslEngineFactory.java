package capa.runtime;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import javax.net.ssl.SSLEngine;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.auth.SslEngineFactory;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jboss.logging.Logger;

/**
 * Trusts every {@code *.crt} file in the folder {@code ssl.truststore.directory}, as it is when a
 * connection opens. Kafka's own factory reads one file once, so it fails for good when the brokers'
 * certificate authority is replaced. Without that setting, this is Kafka's own factory.
 */
public final class ReloadingSslEngineFactory implements SslEngineFactory {
  private static final String DIRECTORY = "ssl.truststore.directory";

  private final DefaultSslEngineFactory delegate = new DefaultSslEngineFactory();
  private Map<String, Object> settings = Map.of();
  private String trusted = "";

  @Override
  public synchronized void configure(Map<String, ?> given) {
    settings = new HashMap<>(given);
    if (settings.get(DIRECTORY) == null) {
      delegate.configure(settings);
      return;
    }
    settings.remove(SslConfigs.SSL_TRUSTSTORE_LOCATION_CONFIG);
    settings.put(SslConfigs.SSL_TRUSTSTORE_TYPE_CONFIG, "PEM");
    try {
      reload();
    } catch (IOException e) {
      throw new BrokerException(DIRECTORY + " cannot be used: " + e);
    }
  }

  @Override
  public synchronized SSLEngine createClientSslEngine(
      String host, int port, String identification) {
    try {
      if (settings.get(DIRECTORY) != null) {
        reload();
      }
    } catch (IOException | KafkaException e) {
      Logger.getLogger(getClass())
          .warnf("%s cannot be read, so its earlier certificates stay: %s", DIRECTORY, e);
    }
    return delegate.createClientSslEngine(host, port, identification);
  }

  @Override
  public SSLEngine createServerSslEngine(String host, int port) {
    return delegate.createServerSslEngine(host, port);
  }

  @Override
  public boolean shouldBeRebuilt(Map<String, Object> next) {
    return false;
  }

  @Override
  public Set<String> reconfigurableConfigs() {
    return Set.of();
  }

  @Override
  public KeyStore keystore() {
    return delegate.keystore();
  }

  @Override
  public KeyStore truststore() {
    return delegate.truststore();
  }

  @Override
  public void close() {
    delegate.close();
  }

  private void reload() throws IOException {
    Set<String> certificates = new TreeSet<>();
    Path folder = Path.of(String.valueOf(settings.get(DIRECTORY)));
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.crt")) {
      for (Path file : files) {
        certificates.add(Files.readString(file));
      }
    }
    if (certificates.isEmpty()) {
      throw new NoSuchFileException(folder.resolve("*.crt").toString());
    }
    String text = String.join("\n", certificates);
    if (!text.equals(trusted)) {
      settings.put(SslConfigs.SSL_TRUSTSTORE_CERTIFICATES_CONFIG, new Password(text));
      delegate.configure(settings);
      trusted = text;
    }
  }
}
