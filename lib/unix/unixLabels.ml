(* Unix, with labels. *)

include (Unix : module type of struct include Unix end with module LargeFile := Unix.LargeFile)

module LargeFile = struct
  include Unix.LargeFile

  let lseek x y ~mode = Unix.LargeFile.lseek x y mode
  let truncate x ~len = Unix.LargeFile.truncate x len
  let ftruncate x ~len = Unix.LargeFile.ftruncate x len
end

let execv ~prog ~args = Unix.execv prog args
let execve ~prog ~args ~env = Unix.execve prog args env
let execvp ~prog ~args = Unix.execvp prog args
let execvpe ~prog ~args ~env = Unix.execvpe prog args env
let waitpid ~mode x = Unix.waitpid mode x
let openfile x ~mode ~perm = Unix.openfile x mode perm
let read x ~buf ~pos ~len = Unix.read x buf pos len
let write x ~buf ~pos ~len = Unix.write x buf pos len
let single_write x ~buf ~pos ~len = Unix.single_write x buf pos len
let write_substring x ~buf ~pos ~len = Unix.write_substring x buf pos len
let single_write_substring x ~buf ~pos ~len = Unix.single_write_substring x buf pos len
let lseek x y ~mode = Unix.lseek x y mode
let truncate x ~len = Unix.truncate x len
let ftruncate x ~len = Unix.ftruncate x len
let rename ~src ~dst = Unix.rename src dst
let link ?follow ~src ~dst = Unix.link ?follow src dst
let chmod x ~perm = Unix.chmod x perm
let fchmod x ~perm = Unix.fchmod x perm
let chown x ~uid ~gid = Unix.chown x uid gid
let fchown x ~uid ~gid = Unix.fchown x uid gid
let access x ~perm = Unix.access x perm
let dup2 ?cloexec ~src ~dst = Unix.dup2 ?cloexec src dst
let mkdir x ~perm = Unix.mkdir x perm
let mkfifo x ~perm = Unix.mkfifo x perm
let create_process ~prog ~args ~stdin ~stdout ~stderr = Unix.create_process prog args stdin stdout stderr
let create_process_env ~prog ~args ~env ~stdin ~stdout ~stderr = Unix.create_process_env prog args env stdin stdout stderr
let open_process_full x ~env = Unix.open_process_full x env
let symlink ?to_dir ~src ~dst = Unix.symlink ?to_dir src dst
let select ~read ~write ~except ~timeout = Unix.select read write except timeout
let lockf x ~mode ~len = Unix.lockf x mode len
let kill ~pid ~signal = Unix.kill pid signal
let sigprocmask ~mode x = Unix.sigprocmask mode x
let utimes x ~access ~modif = Unix.utimes x access modif
let socket ?cloexec ~domain ~kind ~protocol = Unix.socket ?cloexec domain kind protocol
let socketpair ?cloexec ~domain ~kind ~protocol = Unix.socketpair ?cloexec domain kind protocol
let bind x ~addr = Unix.bind x addr
let connect x ~addr = Unix.connect x addr
let listen x ~max = Unix.listen x max
let shutdown x ~mode = Unix.shutdown x mode
let recv x ~buf ~pos ~len ~mode = Unix.recv x buf pos len mode
let recvfrom x ~buf ~pos ~len ~mode = Unix.recvfrom x buf pos len mode
let send x ~buf ~pos ~len ~mode = Unix.send x buf pos len mode
let send_substring x ~buf ~pos ~len ~mode = Unix.send_substring x buf pos len mode
let sendto x ~buf ~pos ~len ~mode ~addr = Unix.sendto x buf pos len mode addr
let sendto_substring x ~buf ~pos ~len ~mode y = Unix.sendto_substring x buf pos len mode y
let establish_server x ~addr = Unix.establish_server x addr
let getservbyname x ~protocol = Unix.getservbyname x protocol
let getservbyport x ~protocol = Unix.getservbyport x protocol
let tcsetattr x ~mode y = Unix.tcsetattr x mode y
let tcsendbreak x ~duration = Unix.tcsendbreak x duration
let tcflush x ~mode = Unix.tcflush x mode
let tcflow x ~mode = Unix.tcflow x mode
let map_file x ?pos ~kind ~layout ~shared ~dims = Unix.map_file x ?pos kind layout shared dims
let read_bigarray x ~buf ~pos ~len = Unix.read_bigarray x buf pos len
let write_bigarray x ~buf ~pos ~len = Unix.write_bigarray x buf pos len
let single_write_bigarray x ~buf ~pos ~len = Unix.single_write_bigarray x buf pos len
