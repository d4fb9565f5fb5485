import type { Unit } from '../cells/lengths.ts';

/** The words of which headers are made, by meaning. Case and accents do not count. */
export const WORDS = {
  artist: `artist artiste artista artiest artisti artisten artister künstler kuenstler künstlerin interpret
    interpreten interprète interpreti performer singer band cantante cantor chanteur sänger uitvoerder kunstner
    esittäjä wykonawca wykonawcy artysta umělec előadó sanatçı izvođač izvajalec artis penyanyi
    исполнитель исполнители исполнителя артист артиста виконавець изпълнител καλλιτέχνης καλλιτέχνη
    アーティスト 歌手 艺术家 藝術家 艺人 藝人 演出者 表演者 演唱者 아티스트 가수 فنان الفنان الفنانين אמן מבצע ศิลปิน nghệsĩ casĩ कलाकार`,
  author: 'author creator channel uploader autor auteur autore автор',
  track: `track song tune canción canciones pista tema morceau chanson piste brano traccia canzone faixa música
    canção lied nummer låt låten spår spor sang kappale kappaleen raita utwór utworu piosenka skladba skladby
    píseň dal parça şarkı piesă melodie lagu pjesma трек трека песня песни композиция композиции пісня пісні
    κομμάτι κομματιού τραγούδι トラック 曲 楽曲 歌曲 歌 曲目 音轨 곡 노래 트랙 أغنية الأغنية שיר เพลง bàihát गाना`,
  title: `title titel titre título titolo tittel tytuł cím başlık titlu naslov judul название заголовок назва
    заглавие τίτλος タイトル 标题 標題 제목 عنوان العنوان כותרת tiêuđề शीर्षक`,
  name: `name namen nom nombre nome naam namn navn nimi nazwa název názov név ad adı isim nume naziv nama имя
    наименование όνομα 名 名前 名称 名稱 이름 명 اسم الاسم أسماء שם ชื่อ tên`,
  album: `album albumu albumi albüm albumet альбом альбома албум άλμπουμ アルバム 专辑 專輯 앨범 ألبوم الألبوم אלבום อัลบั้ม`,
  genre: `genre genrer género gênero genere generi gatunek žánr műfaj tür türü türleri sjanger laji tyylilaji gen
    жанр жанры είδος είδη ジャンル 流派 类型 類型 风格 曲风 장르 نوع النوع أنواع זאנר סגנון แนว thểloại शैली`,
  style: 'style stil estilo стиль subgenre tags',
  length: `length duration dur len runtime dauer länge laenge laufzeit spieldauer spielzeit durée longueur duración
    durata duração duur lengte längd lengde længde varighet varighed kesto długość trwania délka dĺžka trvání
    hossz időtartam süre süresi trajanje durasi длительность продолжительность тривалість διάρκεια 長さ 再生時間
    时长 時長 长度 長度 길이 재생시간 مدة المدة משך אורך thờilượng अवधि`,
  time: 'time zeit temps tiempo tijd tid aika czas čas idő время час χρόνος 時間 时间 시간 الوقت זמן เวลา',
  address: 'url link href enlace lien länk ссылка リンク 链接 링크 permalink',
  id: 'id uri uuid',
  spotify: 'spotify',
  youtube: 'youtube yt video',
  file: `file filename path location datei ort speicherort pfad fichier emplacement archivo ubicación posizione
    arquivo localização bestand locatie plats файл путь размещение 場所 位置`,
  playlist: 'playlist',
  description: 'description',
  content: 'content',
  release: 'release',
  original: 'original orig',
  /** ListenBrainz keeps a track's length under "additional_info". */
  extra: 'additional info',
  /** Words that change nothing. */
  filler: `of the in de del della dell do da du des la le l d van von s n es er i σ τα の 的 1 main primary top total
    music master metadata display standard listen web external innen media all and run running playing play`,
  /** Words that would otherwise be split into known ones. */
  other: 'number titelnummer tracknummer albumnummer bandnummer timeline',
};

export const UNIT_WORDS: Partial<Record<Unit, string>> = {
  milliseconds: 'ms msec milli millis millisecond millisekunden milisegundos мс ミリ秒 毫秒 بالملليثانية',
  seconds: 'sec second sek sekunde sekunder seconde secondi segundo seg сек секунд секунды секундах 秒 초',
  minutes: 'min minute minuto minuti minuter мин минут минуты минутах 分 分钟 분',
  hours: 'hour hrs',
  microseconds: 'microsecond',
  nanoseconds: 'ns nanosec nanosecond',
};

/**
 * Read on top of `WORDS` for a track's further details. They are kept apart so that a new word here
 * cannot change which column is the artist, title or album, from which ids derive.
 */
export const DETAIL_WORDS = {
  artist: 'فناني',
  album: 'albümdeki',
  track: 'trk stopy ścieżki дорожка дорожки',
  trackNumber: 'titelnummer tracknummer nummernummer',
  id: 'ids',
  number: `number num no nr nbr nummer número numer numara numarası numru číslo szám száma sorszám număr nomor broj
    številka номер αριθμός 番号 编号 編號 号 號 번호 رقم מספר หมายเลข số संख्या`,
  disc: `disc disk cd disque disco schijf skiv skiva plate levy levyn płyta płyty dysk dysku disku lemez cakram
    диск диска диску δίσκος δίσκου ディスク 光盘 光碟 碟片 디스크 قرص القرص דיסק แผ่น đĩa डिस्क`,
  year: `year yr jahr année año anno ano jaar år vuosi rok év yıl yılı anul godina leto tahun год рік година έτος
    年 年份 年代 연도 년도 سنة السنة שנה ปี năm वर्ष`,
  date: `date datum fecha data dato päivä dátum tarih tarihi tanggal дата ημερομηνία 日 日付 日期 날짜 일 تاريخ תאריך
    วันที่ ngày तारीख`,
  release: `release released veröffentlichung veröffentlichungs veröffentlicht erscheinungs sortie parution
    lanzamiento publicación rilascio uscita pubblicazione lançamento uitgave utgivnings utgivelses udgivelses
    julkaisu wydania vydání megjelenés çıkış yayın lansării izdanja rilis выпуска выхода релиза випуску
    κυκλοφορίας 発売 リリース 发行 發行 발매 إصدار الإصدار יציאה เผยแพร่ pháthành रिलीज़`,
  original: 'original orig',
  cover: `cover artwork art pochette portada carátula copertina capa hoes omslag kansi okładka obal borító kapak
    copertă omot sampul обложка обкладинка εξώφυλλο ジャケット アートワーク 封面 커버 غلاف עטיפה ปก bìa`,
  image: `image img picture thumbnail bild imagen immagine imagem afbeelding bilde billede kuva obraz obrázek kép
    resim imagine slika gambar изображение зображення εικόνα εικόνας 画像 图片 圖片 이미지 صورة תמונה รูปภาพ ảnh`,
  compilation: 'compilation compilación compilatie kompilation recopilación сборник コンピレーション',
  address: 'رابط روابط',
  /** "Number of tracks" and "Total discs" are no track's number. */
  plural: 's es total canciones',
  filler: 'di het op on si ων is part',
};
