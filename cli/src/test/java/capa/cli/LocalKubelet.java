package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import capa.runtime.DaemonThreads;
import capa.runtime.Job;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * Stands in for the scheduler and the kubelet: it runs each Pod as a local process with the image's
 * entry point and the Pod's environment and Secrets, probes it, and stops it as a kubelet would.
 */
final class LocalKubelet implements AutoCloseable {
  private final ControlPlane plane;
  private final Path folder;
  private final String broker;
  private final Map<String, Pod> pods = new ConcurrentHashMap<>();
  private final CompletableFuture<Void> syncing;
  private volatile boolean closed;
  private int started;

  /** A Pod's process. Like a real Pod it has an address of its own, here on loopback. */
  static final class Pod {
    final Child process;
    final String url;
    private final Map<String, Integer> failures = new HashMap<>();
    private long nextProbe;
    private boolean up;
    private boolean ready;
    private long killAt;

    private Pod(Child process, String url) {
      this.process = process;
      this.url = url;
    }
  }

  LocalKubelet(ControlPlane plane, Path folder, String broker) {
    this.plane = plane;
    this.folder = folder;
    this.broker = broker;
    syncing =
        CompletableFuture.runAsync(
            () -> {
              while (!closed) {
                plane.get("pods").get("items").forEach(this::sync);
                LockSupport.parkNanos(1_000_000_000);
              }
            },
            task -> new DaemonThreads("kubelet").newThread(task).start());
  }

  /** The running Pods of a Deployment. Fails if any Pod has failed a probe or its stop. */
  List<Pod> pods(String deployment) {
    if (syncing.isDone()) {
      syncing.join();
    }
    return pods.entrySet().stream()
        .filter(pod -> pod.getKey().startsWith(deployment))
        .map(Map.Entry::getValue)
        .toList();
  }

  @Override
  public void close() {
    closed = true;
    try {
      syncing.join();
    } finally {
      pods.values().forEach(pod -> pod.process.close());
    }
  }

  private void sync(JsonNode manifest) {
    String name = manifest.at("/metadata/name").asText();
    Pod pod = pods.get(name);
    if (manifest.get("metadata").has("deletionTimestamp")) {
      if (pod != null) {
        stop(name, pod, manifest.at("/metadata/deletionGracePeriodSeconds").asLong());
      }
    } else if (pod == null) {
      // Only a Pod that is bound to a node gets its grace period.
      plane.kubectl(
          "create",
          plane.manifest(
              "apiVersion: v1\nkind: Binding\nmetadata: {name: "
                  + name
                  + "}\ntarget: {name: local}\n"));
      pods.put(name, start(name, manifest.get("spec")));
    } else if (System.nanoTime() > pod.nextProbe) {
      probe(name, pod, manifest.at("/spec/containers/0"));
    }
  }

  private Pod start(String name, JsonNode spec) {
    JsonNode container = spec.at("/containers/0");
    Map<String, String> environment = new HashMap<>();
    for (JsonNode source : container.path("envFrom")) {
      plane
          .get("configmap/" + source.at("/configMapRef/name").asText())
          .get("data")
          .properties()
          .forEach(entry -> environment.put(entry.getKey(), entry.getValue().asText()));
    }
    for (JsonNode variable : container.path("env")) {
      JsonNode reference = variable.requiredAt("/valueFrom/secretKeyRef");
      environment.put(
          variable.get("name").asText(),
          requireNonNull(
              secret(reference.get("name").asText()).get(reference.get("key").asText())));
    }
    for (JsonNode mount : container.get("volumeMounts")) {
      JsonNode volume =
          Documents.items(spec.get("volumes"))
              .filter(one -> one.get("name").equals(mount.get("name")))
              .findFirst()
              .orElseThrow();
      if (volume.has("secret")) {
        Path place = write(name, secret(volume.at("/secret/secretName").asText()));
        environment.replaceAll(
            (key, value) -> value.replace(mount.get("mountPath").asText(), place.toString()));
      }
    }
    String address = "127.0.1." + ++started;
    environment.put("QUARKUS_HTTP_HOST", address);
    environment.put("KAFKA_BOOTSTRAP_SERVERS", broker);

    String module = container.get("image").asText().replaceAll(".*/|:.*", "");
    Path application = Child.BUILD.resolve(module + "/target/quarkus-app");
    JsonNode entryPoint =
        Scenes.parse(
            Documents.text("deploy/Dockerfile")
                .replace("\\\n", "")
                .replaceFirst("(?s).*ENTRYPOINT", ""));
    List<String> command =
        Stream.concat(
                Documents.items(container.has("command") ? container.get("command") : entryPoint),
                Documents.items(container.path("args")))
            .map(JsonNode::asText)
            .map(word -> word.endsWith(".jar") ? application.resolve(word).toString() : word)
            .toList();
    return new Pod(
        new Child(folder, environment, command),
        "http://" + address + ":" + container.at("/ports/0/containerPort").asInt());
  }

  private void probe(String name, Pod pod, JsonNode container) {
    assertThat(pod.process.isAlive()).as("%s runs: %s", name, pod.process).isTrue();
    String kind = pod.up ? "livenessProbe" : "startupProbe";
    JsonNode probe = container.get(kind);
    boolean passes = passes(pod, probe);
    int failures =
        pod.failures.merge(kind, passes ? 0 : 1, (before, one) -> passes ? 0 : before + 1);
    assertThat(failures)
        .as("failures of the %s of %s: %s", kind, name, pod.process)
        .isLessThan(probe.get("failureThreshold").asInt());
    pod.nextProbe = System.nanoTime() + probe.get("periodSeconds").asLong() * 1_000_000_000;
    pod.up |= passes;
    boolean ready = pod.up && passes(pod, container.get("readinessProbe"));
    if (ready != pod.ready) {
      pod.ready = ready;
      plane.kubectl(
          "patch",
          "pod",
          name,
          "--subresource=status",
          "--patch",
          "{\"status\":{\"phase\":\"Running\",\"conditions\":[{\"type\":\"Ready\",\"status\":\""
              + (ready ? "True" : "False")
              + "\"}]}}");
    }
  }

  private static boolean passes(Pod pod, JsonNode probe) {
    try {
      long start = System.nanoTime();
      return Fleet.get(pod.url + probe.at("/httpGet/path").asText()).statusCode() == 200
          && Job.secondsSince(start) <= probe.get("timeoutSeconds").asInt();
    } catch (CompletionException e) {
      return false;
    }
  }

  private void stop(String name, Pod pod, long graceSeconds) {
    if (pod.killAt == 0) {
      pod.killAt = System.nanoTime() + graceSeconds * 1_000_000_000;
      pod.process.signalTermination();
    }
    assertThat(pod.killAt - System.nanoTime())
        .as("%s stops within its grace period", name)
        .isPositive();
    if (!pod.process.isAlive()) {
      plane.attempt("delete", "pod", name, "--grace-period=0", "--force").exitStatus();
      pods.remove(name);
    }
  }

  private Map<String, String> secret(String name) {
    Map<String, String> data = new HashMap<>();
    plane
        .get("secret/" + name)
        .get("data")
        .properties()
        .forEach(
            entry ->
                data.put(
                    entry.getKey(),
                    new String(Base64.getDecoder().decode(entry.getValue().asText()), UTF_8)));
    return data;
  }

  private Path write(String pod, Map<String, String> files) {
    try {
      Path place = Files.createTempDirectory(folder, pod);
      for (Map.Entry<String, String> file : files.entrySet()) {
        Files.writeString(place.resolve(file.getKey()), file.getValue());
      }
      return place;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
