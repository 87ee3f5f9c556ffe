package capa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import capa.runtime.Cluster;
import capa.runtime.DiskBudget;
import capa.runtime.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialAlteration;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/** A broker that demands TLS and SCRAM, with the users and rights of the Strimzi manifests. */
final class SecuredBroker implements AutoCloseable {
  static final String LOGIN = "org.apache.kafka.common.security.scram.ScramLoginModule required";

  final String password = UUID.randomUUID().toString();
  final String address = "localhost:" + Ports.free(0, "");
  final Path certificate;
  private final Path keys;
  private final EmbeddedBroker broker;

  SecuredBroker(Path folder) throws Exception {
    keys = folder.resolve("broker.p12");
    certificate = Files.createDirectories(folder.resolve("trusted")).resolve("ca.crt");
    Files.writeString(certificate, newKey());
    broker =
        new EmbeddedBroker(
            folder.resolve("kafka"),
            0,
            Map.of(
                "listeners",
                "SASL_SSL://" + address,
                "sasl.enabled.mechanisms",
                "SCRAM-SHA-512",
                "listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config",
                LOGIN + ";",
                "ssl.keystore.location",
                keys.toString(),
                "ssl.keystore.password",
                password,
                "authorizer.class.name",
                "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users",
                "User:ANONYMOUS"));
    broker.start();
    // The plain listener stands in for Strimzi's operators.
    Map<String, Object> operator = Map.of("bootstrap.servers", broker.address());
    try (Admin admin = Admin.create(operator);
        Cluster cluster = new Cluster(operator)) {
      List<UserScramCredentialAlteration> credentials = new ArrayList<>();
      List<AclBinding> rights = new ArrayList<>();
      Documents.manifests("KafkaUser")
          .forEach(
              (name, user) -> {
                credentials.add(
                    new UserScramCredentialUpsertion(
                        name,
                        new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096),
                        password));
                user.findValue("acls")
                    .forEach(
                        acl ->
                            acl.get("operations")
                                .forEach(
                                    operation ->
                                        rights.add(
                                            right(name, acl.get("resource"), operation.asText()))));
              });
      admin.alterUserScramCredentials(credentials).all().get();
      admin.createAcls(rights).all().get();
      cluster.createTopics(Topic.DEFAULT_PREFIX, DiskBudget.of(null, 3), true);
    }
  }

  /** Clients that need no credentials and no certificate. */
  KafkaAccess plainAccess() {
    return KafkaAccess.plain(broker.address());
  }

  /** Makes the key that the broker takes at its next start, and returns its CA's certificate. */
  String newKey() throws IOException {
    Files.deleteIfExists(keys);
    keytool(
        "-genkeypair", "-alias", "ca", "-keyalg", "EC", "-dname", "CN=cluster-ca", "-ext", "bc:c");
    keytool(
        "-genkeypair",
        "-alias",
        "broker",
        "-signer",
        "ca",
        "-keyalg",
        "EC",
        "-dname",
        "CN=localhost",
        "-ext",
        "SAN=dns:localhost");
    String authority = keytool("-exportcert", "-alias", "ca", "-rfc");
    keytool("-delete", "-alias", "ca");
    return authority;
  }

  /** Services with the manifests' settings, which trust the folder of {@link #certificate}. */
  Fleet fleet(Path folder) {
    Map<String, String> settings = new HashMap<>(Documents.deployedSettings());
    settings
        .keySet()
        .removeAll(Set.of("KAFKA_BOOTSTRAP_SERVERS", "QUARKUS_HTTP_HOST", "QUARKUS_HTTP_PORT"));
    settings.replaceAll(
        (name, value) -> value.replace("/etc/capa/kafka-ca", certificate.getParent().toString()));
    return new Fleet(folder, address, settings);
  }

  /** Starts every service as its own user, and waits until they serve. The console is the last. */
  List<Child> startServices(Fleet fleet) {
    List<Child> services =
        Stream.concat(Fleet.PIPELINE.stream(), Stream.of("tracker", "console"))
            .map(
                name ->
                    fleet.start(
                        name, Map.of("KAFKA_SASL_JAAS_CONFIG", login("capa-" + name, password))))
            .toList();
    services.forEach(Fleet::url);
    return services;
  }

  void restart() {
    broker.close();
    broker.start();
  }

  void revokeWriting(String user, String topic) throws Exception {
    JsonNode resource = Scenes.parse("{\"type\":\"topic\",\"name\":\"" + topic + "\"}");
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()))) {
      assertThat(admin.deleteAcls(List.of(right(user, resource, "Write").toFilter())).all().get())
          .hasSize(1);
    }
  }

  static String login(String user, String password) {
    return LOGIN + " username=\"" + user + "\" password=\"" + password + "\";";
  }

  @Override
  public void close() {
    broker.close();
  }

  private static AclBinding right(String user, JsonNode resource, String operation) {
    return new AclBinding(
        new ResourcePattern(
            ResourceType.fromString(resource.get("type").asText()),
            resource.get("name").asText(),
            resource.has("patternType") ? PatternType.PREFIXED : PatternType.LITERAL),
        new AccessControlEntry(
            "User:" + user,
            "*",
            AclOperation.fromString(operation.replace("Configs", "_Configs")),
            AclPermissionType.ALLOW));
  }

  private String keytool(String... arguments) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-keystore",
                keys.toString(),
                "-storepass",
                password));
    command.addAll(List.of(arguments));
    try (Child keytool = new Child(keys.getParent(), Map.of(), command)) {
      assertThat(keytool.exitStatus()).as("%s", keytool).isZero();
      return keytool.out();
    }
  }
}
