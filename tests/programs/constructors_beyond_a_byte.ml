(* More constant constructors than a byte counts, and as many with arguments as OCaml allows. *)
type t =
  | K0 | K1 | K2 | K3 | K4 | K5 | K6 | K7 | K8 | K9 | K10 | K11 | K12 | K13 | K14 | K15 | K16 | K17 | K18 | K19 | K20
  | K21 | K22 | K23 | K24 | K25 | K26 | K27 | K28 | K29 | K30 | K31 | K32 | K33 | K34 | K35 | K36 | K37 | K38 | K39
  | K40 | K41 | K42 | K43 | K44 | K45 | K46 | K47 | K48 | K49 | K50 | K51 | K52 | K53 | K54 | K55 | K56 | K57 | K58
  | K59 | K60 | K61 | K62 | K63 | K64 | K65 | K66 | K67 | K68 | K69 | K70 | K71 | K72 | K73 | K74 | K75 | K76 | K77
  | K78 | K79 | K80 | K81 | K82 | K83 | K84 | K85 | K86 | K87 | K88 | K89 | K90 | K91 | K92 | K93 | K94 | K95 | K96
  | K97 | K98 | K99 | K100 | K101 | K102 | K103 | K104 | K105 | K106 | K107 | K108 | K109 | K110 | K111 | K112 | K113
  | K114 | K115 | K116 | K117 | K118 | K119 | K120 | K121 | K122 | K123 | K124 | K125 | K126 | K127 | K128 | K129
  | K130 | K131 | K132 | K133 | K134 | K135 | K136 | K137 | K138 | K139 | K140 | K141 | K142 | K143 | K144 | K145
  | K146 | K147 | K148 | K149 | K150 | K151 | K152 | K153 | K154 | K155 | K156 | K157 | K158 | K159 | K160 | K161
  | K162 | K163 | K164 | K165 | K166 | K167 | K168 | K169 | K170 | K171 | K172 | K173 | K174 | K175 | K176 | K177
  | K178 | K179 | K180 | K181 | K182 | K183 | K184 | K185 | K186 | K187 | K188 | K189 | K190 | K191 | K192 | K193
  | K194 | K195 | K196 | K197 | K198 | K199 | K200 | K201 | K202 | K203 | K204 | K205 | K206 | K207 | K208 | K209
  | K210 | K211 | K212 | K213 | K214 | K215 | K216 | K217 | K218 | K219 | K220 | K221 | K222 | K223 | K224 | K225
  | K226 | K227 | K228 | K229 | K230 | K231 | K232 | K233 | K234 | K235 | K236 | K237 | K238 | K239 | K240 | K241
  | K242 | K243 | K244 | K245 | K246 | K247 | K248 | K249 | K250 | K251 | K252 | K253 | K254 | K255 | K256 | K257
  | K258 | K259 | A0 of int | A1 of int | A2 of int | A3 of int | A4 of int | A5 of int | A6 of int | A7 of int
  | A8 of int | A9 of int | A10 of int | A11 of int | A12 of int | A13 of int | A14 of int | A15 of int | A16 of int
  | A17 of int | A18 of int | A19 of int | A20 of int | A21 of int | A22 of int | A23 of int | A24 of int | A25 of int
  | A26 of int | A27 of int | A28 of int | A29 of int | A30 of int | A31 of int | A32 of int | A33 of int | A34 of int
  | A35 of int | A36 of int | A37 of int | A38 of int | A39 of int | A40 of int | A41 of int | A42 of int | A43 of int
  | A44 of int | A45 of int | A46 of int | A47 of int | A48 of int | A49 of int | A50 of int | A51 of int | A52 of int
  | A53 of int | A54 of int | A55 of int | A56 of int | A57 of int | A58 of int | A59 of int | A60 of int | A61 of int
  | A62 of int | A63 of int | A64 of int | A65 of int | A66 of int | A67 of int | A68 of int | A69 of int | A70 of int
  | A71 of int | A72 of int | A73 of int | A74 of int | A75 of int | A76 of int | A77 of int | A78 of int | A79 of int
  | A80 of int | A81 of int | A82 of int | A83 of int | A84 of int | A85 of int | A86 of int | A87 of int | A88 of int
  | A89 of int | A90 of int | A91 of int | A92 of int | A93 of int | A94 of int | A95 of int | A96 of int | A97 of int
  | A98 of int | A99 of int | A100 of int | A101 of int | A102 of int | A103 of int | A104 of int | A105 of int
  | A106 of int | A107 of int | A108 of int | A109 of int | A110 of int | A111 of int | A112 of int | A113 of int
  | A114 of int | A115 of int | A116 of int | A117 of int | A118 of int | A119 of int | A120 of int | A121 of int
  | A122 of int | A123 of int | A124 of int | A125 of int | A126 of int | A127 of int | A128 of int | A129 of int
  | A130 of int | A131 of int | A132 of int | A133 of int | A134 of int | A135 of int | A136 of int | A137 of int
  | A138 of int | A139 of int | A140 of int | A141 of int | A142 of int | A143 of int | A144 of int | A145 of int
  | A146 of int | A147 of int | A148 of int | A149 of int | A150 of int | A151 of int | A152 of int | A153 of int
  | A154 of int | A155 of int | A156 of int | A157 of int | A158 of int | A159 of int | A160 of int | A161 of int
  | A162 of int | A163 of int | A164 of int | A165 of int | A166 of int | A167 of int | A168 of int | A169 of int
  | A170 of int | A171 of int | A172 of int | A173 of int | A174 of int | A175 of int | A176 of int | A177 of int
  | A178 of int | A179 of int | A180 of int | A181 of int | A182 of int | A183 of int | A184 of int | A185 of int
  | A186 of int | A187 of int | A188 of int | A189 of int | A190 of int | A191 of int | A192 of int | A193 of int
  | A194 of int | A195 of int | A196 of int | A197 of int | A198 of int | A199 of int | A200 of int | A201 of int
  | A202 of int | A203 of int | A204 of int | A205 of int | A206 of int | A207 of int | A208 of int | A209 of int
  | A210 of int | A211 of int | A212 of int | A213 of int | A214 of int | A215 of int | A216 of int | A217 of int
  | A218 of int | A219 of int | A220 of int | A221 of int | A222 of int | A223 of int | A224 of int | A225 of int
  | A226 of int | A227 of int | A228 of int | A229 of int | A230 of int | A231 of int | A232 of int | A233 of int
  | A234 of int | A235 of int | A236 of int | A237 of int | A238 of int | A239 of int | A240 of int | A241 of int
  | A242 of int | A243 of int | A244 of int | A245 of int

let name = function K0 -> 0 | K255 -> 1 | K256 -> 2 | K259 -> 3 | A0 n -> n | A244 n -> 2 * n | A245 n -> 3 * n | _ -> -1

let () =
  let all = [ A245 5; K256; A0 5; K259; A245 4; A244 5; K0; K255; K258; A243 5 ] in
  List.iter (fun v -> Printf.printf "%d " (name v)) (all @ List.sort compare all);
  Printf.printf "%b\n" (A245 1 = A245 1)
