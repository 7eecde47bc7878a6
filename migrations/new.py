"""Write the next migration from the models: `python migrations/new.py "Add drafts"`.

Migrations go forward only; the way back is a backup.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from alembic import command
from alembic.script import ScriptDirectory

from quayline.settings import Settings
from quayline.store.database import open_database
from quayline.store.schema import alembic_config


def write_migration(message: str) -> Path:
    config = alembic_config()
    number = int(ScriptDirectory.from_config(config).get_current_head() or 0) + 1
    with tempfile.TemporaryDirectory() as folder:
        database = open_database(Settings(data_dir=Path(folder), database_url=None))
        with database.engine.connect() as connection:
            config.attributes["connection"] = connection
            script = command.revision(config, message, autogenerate=True, rev_id=f"{number:04}")
        database.close()
    path = Path(script.path)
    path.write_text(re.sub(r" *# ###.*\n", "", path.read_text()))
    subprocess.run([sys.executable, "-m", "ruff", "format", path], check=True)
    return path


if __name__ == "__main__":
    write_migration(sys.argv[1])
