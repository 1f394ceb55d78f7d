import { runCommand } from "./command";
import { processTerminal } from "./process-terminal";

process.exitCode = await runCommand(process.argv.slice(2), processTerminal());
