# Put DISCORD_TOKEN in .env, then run: docker compose up --build --detach
# No port is published: the bot only calls out. docs/hosting.md has the rest.

x-service: &service
  restart: unless-stopped
  logging:
    driver: local

x-program: &program
  <<: *service
  build: .
  init: true
  env_file: .env
  environment:
    DISCORD_TOKEN: ${DISCORD_TOKEN:?is missing from .env, see docs/discord.md}
    CASSANDRA_CONTACT_POINTS: cassandra:9042
    CASSANDRA_DATACENTER: datacenter1
    REDIS_URL: redis://redis:6379
    MONITORING_HOST: 0.0.0.0
    MONITORING_PORT: "9100"
    # In .env, MUSIC_DIR is the folder on this machine. The image has its own ffmpeg, which
    # the worker needs for uploads and the bot for radio.
    MUSIC_DIR: ${MUSIC_DIR:+/music}
    FFMPEG_PATH: ""
    PLAYLIST_HOME: /var/lib/playlist-bot
  volumes:
    # The bot saves its search indexes here.
    - home:/var/lib/playlist-bot
    - type: bind
      source: ${MUSIC_DIR:-./data/music}
      target: /music
      read_only: true
      # A disk that is not mounted yet must not stop the bot.
      bind:
        create_host_path: true
  # The bot finishes its replies, and a worker hands its job back.
  stop_grace_period: 40s

x-step: &step
  <<: *program
  restart: "no"
  healthcheck:
    disable: true

services:
  cassandra:
    <<: *service
    image: cassandra:5.0.9
    # The default, periodic sync loses acknowledged writes when the only node dies, and the image has no
    # variable for it. Batch sync refuses to start beside a sync period.
    command:
      - bash
      - -ec
      - |
        sed -i -E \
          -e 's/^commitlog_sync:.*/commitlog_sync: batch/' \
          -e '/^commitlog_sync_period/d' \
          -e 's/^(batch_size_warn_threshold):.*/\1: 50KiB/' \
          "$$CASSANDRA_CONF/cassandra.yaml"
        grep -qx 'commitlog_sync: batch' "$$CASSANDRA_CONF/cassandra.yaml"
        exec docker-entrypoint.sh cassandra -f
    environment:
      CASSANDRA_CLUSTER_NAME: playlist-bot
      MAX_HEAP_SIZE: ${CASSANDRA_HEAP:-1G}
    volumes:
      # Uploads are kept here too, up to MAX_UPLOADS_MB.
      - cassandra:/var/lib/cassandra
    healthcheck:
      # The port for clients opens last.
      test: ["CMD", "bash", "-c", ": </dev/tcp/127.0.0.1/9042"]
      interval: 5s
      timeout: 5s
      start_period: 5m
    stop_grace_period: 1m

  redis:
    <<: *service
    image: redis:7.4.7-alpine
    command: ["redis-server", "--appendonly", "yes", "--maxmemory-policy", "noeviction"]
    volumes:
      - redis:/data
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 5s
      timeout: 5s
      start_period: 30s

  migrate:
    <<: *step
    command: ["migrate"]
    depends_on:
      cassandra:
        condition: service_healthy
      redis:
        condition: service_healthy

  worker:
    <<: *program
    command: ["worker"]
    deploy:
      replicas: ${WORKERS:-1}
    depends_on:
      migrate:
        condition: service_completed_successfully

  # A wrong token ends here, once, and not in a bot that is restarted for ever.
  doctor:
    <<: *step
    command: ["doctor", "--no-library"]
    depends_on:
      worker:
        condition: service_healthy

  bot:
    <<: *program
    command: ["bot"]
    depends_on:
      doctor:
        condition: service_completed_successfully

volumes:
  cassandra:
  home:
  redis:
