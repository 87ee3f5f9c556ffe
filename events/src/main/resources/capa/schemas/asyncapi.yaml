asyncapi: 3.0.0
info:
  title: capa
  version: "1"
  description: >-
    Publish a scenario or an observation, and read its report. Delivery is at least once, and a
    repeated report differs only in its timings. "capa" in each address is the default topic prefix.
defaultContentType: application/json

servers:
  local:
    host: 127.0.0.1:9092
    protocol: kafka
    description: The broker of `capa up`.

channels:
  scenarios:
    address: capa.scenarios
    messages:
      scenario: {$ref: "#/components/messages/scenario"}
  observations:
    address: capa.observations
    messages:
      observation: {$ref: "#/components/messages/observation"}
  geometry:
    address: capa.geometry
    messages:
      event: {$ref: "#/components/messages/stageEvent"}
  integrals:
    address: capa.integrals
    messages:
      event: {$ref: "#/components/messages/stageEvent"}
  designs:
    address: capa.designs
    messages:
      event: {$ref: "#/components/messages/stageEvent"}
  geometryLong:
    address: capa.geometry-long
    description: The long jobs of capa.geometry, which its reader moves here.
    messages:
      event: {$ref: "#/components/messages/stageEvent"}
  integralsLong:
    address: capa.integrals-long
    description: The long jobs of capa.integrals, which its reader moves here.
    messages:
      event: {$ref: "#/components/messages/stageEvent"}
  designsLong:
    address: capa.designs-long
    description: The long jobs of capa.designs, which its reader moves here.
    messages:
      event: {$ref: "#/components/messages/stageEvent"}
  observationsLong:
    address: capa.observations-long
    description: The long jobs of capa.observations, which its reader moves here.
    messages:
      observation: {$ref: "#/components/messages/observation"}
  reports:
    address: capa.reports
    messages:
      report: {$ref: "#/components/messages/report"}
  trackCommands:
    address: capa.track-commands
    messages:
      command: {$ref: "#/components/messages/trackCommand"}
  tracks:
    address: capa.tracks
    messages:
      track: {$ref: "#/components/messages/track"}
  trackLooks:
    address: capa.track-looks
    description: The looks that the tracker asks the optimizer service to design.
    messages:
      scenario: {$ref: "#/components/messages/scenario"}
  trackEchoes:
    address: capa.track-echoes
    description: The observations that answer a loop's looks, if they are under 4 MiB.
    messages:
      observation: {$ref: "#/components/messages/observation"}
  trackStates:
    address: capa.track-states
    messages:
      state: {$ref: "#/components/messages/trackState"}
  deadLetters:
    address: capa.dead-letters
    messages:
      deadLetter: {$ref: "#/components/messages/deadLetter"}

operations:
  takeScenario:
    action: receive
    channel: {$ref: "#/channels/scenarios"}
    reply:
      channel: {$ref: "#/channels/reports"}
  takeObservation:
    action: receive
    channel: {$ref: "#/channels/observations"}
    reply:
      channel: {$ref: "#/channels/reports"}
  takeEcho:
    action: receive
    channel: {$ref: "#/channels/trackEchoes"}
    reply:
      channel: {$ref: "#/channels/reports"}
  report:
    action: send
    channel: {$ref: "#/channels/reports"}
  takeTrackCommand:
    action: receive
    channel: {$ref: "#/channels/trackCommands"}
    reply:
      channel: {$ref: "#/channels/tracks"}
  track:
    action: send
    channel: {$ref: "#/channels/tracks"}
  setAside:
    action: send
    channel: {$ref: "#/channels/deadLetters"}

components:
  correlationIds:
    header:
      location: $message.header#/correlation-id
  messages:
    scenario:
      summary: Bare, or as the data of a CloudEvent in binary or structured mode. It needs no key.
      correlationId: {$ref: "#/components/correlationIds/header"}
      headers: {$ref: "#/components/schemas/inputHeaders"}
      payload: {$ref: scenario.schema.json}
    observation:
      summary: A scenario with its recorded echo, or a recording; bare or in a CloudEvent.
      correlationId: {$ref: "#/components/correlationIds/header"}
      headers: {$ref: "#/components/schemas/inputHeaders"}
      payload: {$ref: observation.schema.json}
    stageEvent:
      summary: Work on its way between two services, keyed by the scenario's id.
      headers: {$ref: "#/components/schemas/outputHeaders"}
      payload: {$ref: stage-event.schema.json}
    report:
      summary: The answer, also to input that fails, keyed by the scenario's id.
      correlationId: {$ref: "#/components/correlationIds/header"}
      headers: {$ref: "#/components/schemas/outputHeaders"}
      payload: {$ref: report.schema.json}
    trackCommand:
      summary: Starts or stops a tracking loop, or skips a look; bare or in a CloudEvent. It needs no key.
      headers: {$ref: "#/components/schemas/anyHeaders"}
      payload: {$ref: track-command.schema.json}
    track:
      summary: A step of a loop, exactly once, or its end; keyed by the loop's id.
      headers: {$ref: "#/components/schemas/anyHeaders"}
      payload: {$ref: track.schema.json}
    trackState:
      summary: The tracker's own state of a loop, keyed by its id; a tombstone once it has ended.
      headers: {$ref: "#/components/schemas/anyHeaders"}
    deadLetter:
      summary: An unreadable record, with its key, value and headers as they came.
      contentType: application/octet-stream
      headers: {$ref: "#/components/schemas/deadLetterHeaders"}
  schemas:
    anyHeaders:
      type: object
      description: None is required.
    inputHeaders:
      type: object
      description: All are optional. These and any of the publisher's own come back on the report.
      properties:
        correlation-id: {type: string}
        traceparent: {type: string, description: W3C trace context}
        tracestate: {type: string}
    outputHeaders:
      type: object
      required: [ce_specversion, ce_id, ce_source, ce_type, content-type, capa-origin, capa-submitted]
      properties:
        ce_specversion: {const: "1.0"}
        ce_id: {type: string, description: The same in a repeated delivery}
        ce_source: {type: string, description: /PREFIX/STAGE}
        ce_type: {type: string, pattern: '^capa\.[a-z]+\.v1$'}
        content-type: {const: application/json}
        capa-origin: {type: string, description: TOPIC/PARTITION/OFFSET of the publisher's record}
        capa-echo-topic: {type: string, description: On the report of a look; where its echo waits for no batch}
        capa-submitted: {type: string, description: That record's timestamp in milliseconds}
        correlation-id: {type: string, description: The publisher's header or else its CloudEvent's correlationid or id}
        traceparent: {type: string}
        tracestate: {type: string}
    deadLetterHeaders:
      type: object
      required: [capa-dead-topic, capa-dead-partition, capa-dead-offset, capa-dead-stage, capa-dead-cause]
      properties:
        capa-dead-topic: {type: string}
        capa-dead-partition: {type: string, pattern: "^[0-9]+$"}
        capa-dead-offset: {type: string, pattern: "^[0-9]+$"}
        capa-dead-stage: {type: string}
        capa-dead-cause: {type: string, minLength: 1}
        capa-damage: {type: string, description: Why it holds only a part of its record or none}
