apiVersion: 1
providers:
  - name: capa
    type: file
    options: {path: /etc/capa/dashboards}
