package capa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/** A real etcd, API server and controller manager on loopback. No scheduler or kubelet runs. */
final class ControlPlane implements AutoCloseable {
  private final Path folder;
  private final Deque<Child> servers = new ArrayDeque<>();

  ControlPlane(Path folder) throws IOException {
    this.folder = folder;
    String etcd = "http://127.0.0.1:" + Ports.free(0, "");
    int port = Ports.free(0, "");
    String token = UUID.randomUUID().toString();
    Files.writeString(file("tokens.csv"), token + ",admin,1,system:masters\n");
    Files.writeString(
        file("kubeconfig"),
        """
        apiVersion: v1
        kind: Config
        current-context: local
        contexts: [{name: local, context: {cluster: local, user: admin, namespace: capa}}]
        clusters: [{name: local, cluster: {server: "https://127.0.0.1:%d", certificate-authority: certs/apiserver.crt}}]
        users: [{name: admin, user: {token: "%s"}}]
        """
            .formatted(port, token));
    try (Child key = start("openssl", "genrsa", "-out", file("accounts.key").toString(), "2048")) {
      assertThat(key.exitStatus()).as("%s", key).isZero();
    }
    servers.push(
        start(
            "etcd",
            "--data-dir=" + file("etcd"),
            "--listen-client-urls=" + etcd,
            "--advertise-client-urls=" + etcd,
            "--listen-peer-urls=http://127.0.0.1:" + Ports.free(0, "")));
    servers.push(
        start(
            "kube-apiserver",
            "--etcd-servers=" + etcd,
            "--cert-dir=" + file("certs"),
            "--bind-address=127.0.0.1",
            "--advertise-address=127.0.0.1",
            "--secure-port=" + port,
            "--endpoint-reconciler-type=none",
            "--service-cluster-ip-range=127.96.0.0/16",
            "--token-auth-file=" + file("tokens.csv"),
            "--authorization-mode=RBAC",
            "--service-account-issuer=https://127.0.0.1:" + port,
            "--service-account-key-file=" + file("accounts.key"),
            "--service-account-signing-key-file=" + file("accounts.key"),
            // etcd 3.4 cannot serve WatchList.
            "--feature-gates=WatchList=false"));
    Child.await(servers::toString, () -> attempt("get", "--raw", "/readyz").exitStatus() == 0);
    servers.push(
        start(
            "kube-controller-manager",
            "--kubeconfig=" + file("kubeconfig"),
            "--secure-port=0",
            "--leader-elect=false",
            "--controllers=deployment-controller,replicaset-controller,serviceaccount-controller,garbage-collector-controller"));
  }

  /** Runs kubectl, which must succeed with no warning, and returns its output. */
  String kubectl(String... arguments) {
    Child kubectl = attempt(arguments);
    assertThat(kubectl.exitStatus()).as("%s", kubectl).isZero();
    assertThat(kubectl.err()).isEmpty();
    return kubectl.out();
  }

  /** Starts kubectl, which may fail. */
  Child attempt(String... arguments) {
    return start(
        Stream.concat(
                Stream.of(
                    "kubectl",
                    "--kubeconfig=" + file("kubeconfig"),
                    "--cache-dir=" + file("cache")),
                Stream.of(arguments))
            .toArray(String[]::new));
  }

  JsonNode get(String resource) {
    return Scenes.parse(kubectl("get", resource, "--output=json"));
  }

  /** Writes a manifest for kubectl, and returns the option that names it. */
  String manifest(String text) {
    try {
      return "--filename="
          + Files.writeString(Files.createTempFile(folder, "manifest", ".yaml"), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    servers.forEach(Child::close);
  }

  private Child start(String... command) {
    return new Child(folder, Map.of(), List.of(command));
  }

  private Path file(String name) {
    return folder.resolve(name);
  }
}
