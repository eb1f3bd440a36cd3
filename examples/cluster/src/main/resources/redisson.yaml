singleServerConfig:
  address: "redis://127.0.0.1:${port}"
  connectionMinimumIdleSize: 1
  connectionPoolSize: 8
  # Short, so that a call fails soon while Redis is down.
  connectTimeout: 1000
  timeout: 2000
  retryAttempts: 0
threads: 2
nettyThreads: 2
