package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import capa.runtime.Cluster;
import capa.runtime.KafkaClients;
import capa.runtime.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The manifests on a real control plane, with capa's Pods as local processes on a secured broker.
 */
class ClusterDrill {
  private static final String OPTIMIZER = "capa-optimizer";
  private static final int BURST = 400;
  private static final int LONG_JOBS = 3;

  @TempDir private Path folder;

  @Test
  void theManifestsAreAdmittedAndScalingLosesNothing() throws Exception {
    try (ControlPlane plane = new ControlPlane(folder)) {
      plane
          .attempt(
              "apply",
              "--server-side",
              "--filename=" + requireNonNull(System.getProperty("crds"), "use deploy/drill"))
          .exitStatus();
      plane.kubectl("wait", "--for=condition=established", "crd", "--all");
      plane.kubectl("apply", "--filename=" + Scenes.ROOT.resolve("deploy/namespace.yaml"));
      for (String name : List.of("overlays/busy", "base", "overlays/trial")) {
        apply(plane, name);
        admitStrimzisContainers(plane);
        plane.kubectl("delete", "--cascade=foreground", kustomization(name));
        assertThat(plane.get("namespace/capa").get("metadata").has("deletionTimestamp")).isFalse();
        System.out.println("deploy/" + name + " is admitted, and deleting it keeps the namespace");
      }
      apply(plane, "overlays/trial");
      assertThat(
              plane.kubectl(
                  "auth",
                  "can-i",
                  "watch",
                  "pods",
                  "--as=system:serviceaccount:monitoring:prometheus-k8s"))
          .startsWith("yes");
      try (SecuredBroker broker = new SecuredBroker(folder)) {
        createSecrets(plane, broker);
        try (LocalKubelet kubelet = new LocalKubelet(plane, folder, broker.address)) {
          scaleUnderLoad(plane, kubelet, broker.plainAccess());
        }
      }
    }
  }

  /**
   * Returns once the controllers have created each Deployment's Pod, which admission has let in.
   */
  private static void apply(ControlPlane plane, String name) {
    plane.kubectl("apply", "--server-side", "--validate=strict", kustomization(name));
    long services = ManifestsTest.services().count();
    Child.await(
        () -> plane.kubectl("get", "events"),
        () -> plane.get("pods").get("items").size() == services);
  }

  /** No operator runs, so this makes a Pod of each container template that Strimzi is given. */
  private static void admitStrimzisContainers(ControlPlane plane) {
    JsonNode kafka = plane.get("kafka/capa").get("spec");
    List<String> templates =
        new ArrayList<>(
            List.of(
                "/kafka/template/kafkaContainer",
                "/kafka/template/initContainer",
                "/entityOperator/template/topicOperatorContainer",
                "/entityOperator/template/userOperatorContainer",
                "/kafkaExporter/template/container"));
    if (kafka.has("cruiseControl")) {
      templates.add("/cruiseControl/template/cruiseControlContainer");
    }
    Function<Object, Integer> admission =
        context ->
            plane
                .attempt(
                    "create",
                    "--dry-run=server",
                    plane.manifest(
                        "apiVersion: v1\nkind: Pod\nmetadata: {name: trial}\nspec: {containers: [{name: a, image: a, securityContext: "
                            + context
                            + "}]}\n"))
                .exitStatus();
    assertThat(templates)
        .allMatch(path -> admission.apply(kafka.requiredAt(path + "/securityContext")) == 0);
    assertThat(admission.apply("{}"))
        .as("a container without those settings is refused")
        .isNotZero();
  }

  /** What Strimzi's operators and the administrator would create. */
  private static void createSecrets(ControlPlane plane, SecuredBroker broker) {
    Map<String, String> secrets = new HashMap<>();
    secrets.put("capa-cluster-ca-cert", "--from-file=" + broker.certificate);
    secrets.put("capa-console-access", "--from-literal=token=" + UUID.randomUUID());
    Documents.manifests("KafkaUser")
        .keySet()
        .forEach(
            user ->
                secrets.put(
                    user,
                    "--from-literal=sasl.jaas.config="
                        + SecuredBroker.login(user, broker.password)));
    secrets.forEach((name, content) -> plane.kubectl("create", "secret", "generic", name, content));
  }

  private static void scaleUnderLoad(ControlPlane plane, LocalKubelet kubelet, KafkaAccess access) {
    ManifestsTest.services().forEach(name -> awaitReplicas(plane, kubelet, "capa-" + name, 1));
    System.out.println("Every Pod passes its probes");
    try (KafkaProducer<byte[], byte[]> producer = access.producer();
        Cluster cluster = new Cluster(access.settings());
        Workload work = new Workload(access, producer, false);
        Tap designs = new Tap(access, Topic.DESIGNS);
        Tap reports = new Tap(access, Topic.REPORTS)) {
      LongSupplier longJobs =
          () -> Drill.lag(cluster, "capa-optimizer-long", access.name(Topic.INTEGRALS_LONG));
      for (int replicas : List.of(3, 1)) {
        // One long job on each partition, so that every replica that comes or goes meets one.
        for (int partition = 0; partition < LONG_JOBS; partition++) {
          String id = idOn(partition, "long" + replicas + "-");
          producer.send(
              new ProducerRecord<>(
                  access.name(Topic.SCENARIOS),
                  id.getBytes(UTF_8),
                  Scenes.longDesign(id).getBytes(UTF_8)));
        }
        Child.await(() -> "long jobs", () -> longJobs.getAsLong() == LONG_JOBS);
        work.publish(BURST);
        plane.kubectl("scale", "deployment", OPTIMIZER, "--replicas=" + replicas);
        if (replicas > 1) {
          awaitReplicas(plane, kubelet, OPTIMIZER, replicas);
        }
        long open = longJobs.getAsLong();
        assertThat(open).as("long jobs that span the scaling").isPositive();
        work.publish(BURST);
        work.awaitAll();
        Child.await(() -> "the long jobs", () -> longJobs.getAsLong() == 0, Duration.ofMinutes(10));
        awaitReplicas(plane, kubelet, OPTIMIZER, replicas);
        assertThat(kubelet.pods(OPTIMIZER))
            .allMatch(pod -> Fleet.metric(pod.url, "capa_stage_messages_total") > 0);
        System.out.printf(
            "Scaled to %d with %d long jobs open; all %d short ones have their right report%n",
            replicas, open, work.published());
      }
      Predicate<ConsumerRecord<byte[], byte[]>> isLong =
          record -> Tap.key(record).startsWith("long");
      assertThat(reports.await(2 * LONG_JOBS, isLong))
          .allMatch(record -> Scenes.parse(record.value()).path("status").asText().equals("ok"));
      assertThat(designs.all())
          .filteredOn(isLong)
          .extracting(Tap::key)
          .hasSize(2 * LONG_JOBS)
          .doesNotHaveDuplicates();
      assertThat(Walk.start(access, "loop", 3e9, 3, Duration.ZERO).join()).hasSize(3);
      assertThat(kubelet.pods("capa-")).noneMatch(pod -> pod.process.toString().contains("denied"));
      System.out.println("Each long job was designed once, and a loop runs");
    }
  }

  private static void awaitReplicas(
      ControlPlane plane, LocalKubelet kubelet, String name, int count) {
    Child.await(
        () -> count + " ready replicas of " + name,
        () -> {
          LockSupport.parkNanos(1_000_000_000);
          return kubelet.pods(name).size() == count
              && plane.get("deployment/" + name).at("/status/readyReplicas").asInt() == count;
        },
        Duration.ofMinutes(5));
  }

  private static String idOn(int partition, String stem) {
    return Stream.iterate(0, n -> n + 1)
        .map(n -> stem + n)
        .filter(id -> KafkaClients.partitionOf(id, LONG_JOBS) == partition)
        .findFirst()
        .orElseThrow();
  }

  private static String kustomization(String name) {
    return "--kustomize=" + Scenes.ROOT.resolve("deploy/" + name);
  }
}
