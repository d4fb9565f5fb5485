"""Scans a folder into a new supysonic and serves it on loopback. Prints its port, and ends with its input."""
import os
import sys
import threading

from supysonic.config import IniConfig
from supysonic.managers.folder import FolderManager
from supysonic.managers.user import UserManager
from supysonic.scanner import Scanner
from supysonic.web import create_application
from waitress import create_server

home, music = sys.argv[1:]
config = IniConfig([])
config.BASE["database_uri"] = f"sqlite:///{home}/supysonic.db"
config.WEBAPP["cache_dir"] = f"{home}/cache"
config.DAEMON["socket"] = f"{home}/no-daemon"
application = create_application(config)

with application.app_context():
    UserManager.add("bot", os.environ["PASSWORD"])
    FolderManager.add("music", music)
    scanner = Scanner()
    scanner.queue_folder("music")
    scanner.run()

server = create_server(application, host="127.0.0.1", port=0)
threading.Thread(target=server.run, daemon=True).start()
print(server.effective_port, flush=True)
sys.stdin.read()
