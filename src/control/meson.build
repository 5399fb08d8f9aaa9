core_sources += files(
  'client.c',
  'command.c',
  'commands.c',
  'direct.c',
  'feed.c',
  'peer.c',
  'protocol.c',
  'recorder.c',
  'server.c',
  'session.c',
)
