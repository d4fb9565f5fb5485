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
