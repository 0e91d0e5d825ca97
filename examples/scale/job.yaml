# A backup in four shards, as a Kubernetes indexed Job. It has not been run on a
# cluster: a test runs its command for each index, on one machine.
apiVersion: batch/v1
kind: Job
metadata:
  name: teltool-backup
spec:
  completionMode: Indexed
  completions: 4 # keep SHARDS the same
  parallelism: 4
  backoffLimitPerIndex: 1
  template:
    spec:
      restartPolicy: Never
      containers:
        - name: teltool
          image: teltool:latest # your own image, with teltool and a shell
          workingDir: /data
          env:
            - { name: SHARDS, value: "4" }
          envFrom:
            - secretRef: { name: teltool-credentials } # TELTOOL_PASSWORD and TELTOOL_ENABLE
          command:
            - sh
            - -c
            # Failed devices (status 1) are in the report. Running the shard again
            # for them would offer a refused password twice.
            - |
              shard=$(expr "$JOB_COMPLETION_INDEX" + 1)
              teltool backup -i switches.csv -o configs --shard "$shard/$SHARDS" --json >"report-$shard.jsonl"
              test $? -le 1
          volumeMounts:
            - { name: data, mountPath: /data }
      volumes:
        - name: data # ReadWriteMany, and holds switches.csv
          persistentVolumeClaim: { claimName: teltool-data }
